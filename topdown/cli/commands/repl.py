from topdown.cli.loading import opened
from topdown.cli.options import At, Inputs, state_reference
from topdown.knowledge_base import core_of


def repl(inputs: Inputs, at: At = None) -> int:
    """Ask goals and make updates at a prompt. There, :help lists the commands."""
    from topdown.cli.repl import run

    state = state_reference(at)
    with opened(inputs, also_read="-", may_be_empty=True) as (kb, _):
        core_of(kb).timeline.resolve(state)
    files = inputs.files or []
    path = files[0] if len(files) == 1 else None
    return run(kb, path=path, at=state, encoding=inputs.encoding, timeout=inputs.timeout)
