"""Print the Prolog that is generated for a goal."""

from argparse import ArgumentParser

from topdown import KnowledgeBase
from topdown.knowledge_base import core_of
from topdown.limits import NEVER


def code_for(kb, goal):
    """Code is generated as calls are made, so the goal is asked first."""
    kb.query(goal)
    return str(core_of(kb).store.ask("code", NEVER))


if __name__ == "__main__":
    parser = ArgumentParser(prog="./dev code", description=__doc__)
    parser.add_argument("file")
    parser.add_argument("goal")
    arguments = parser.parse_args()
    print(code_for(KnowledgeBase.load(arguments.file), arguments.goal), end="")
