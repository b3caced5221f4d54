import re
from pathlib import Path

from listing import code_for

from topdown import KnowledgeBase

PAGE = Path(__file__).parents[2] / "docs/architecture.md"


def test_the_architecture_page_shows_the_code_that_is_generated():
    program, code = re.findall(r"(?ms)^```prolog\n(.*?)^```$", PAGE.read_text(encoding="utf-8"))
    assert code in code_for(KnowledgeBase.from_text(program), "may(ann, read)")
