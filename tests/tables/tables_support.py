import pytest

from topdown.errors import TopdownError
from topdown.syntax import read_document, show_command
from topdown.tables import read_tables


def read_table(path, predicate, **options):
    return read_tables([(predicate, path)], **options)[0]


def facts(source):
    """Each fact with its line."""
    return [
        (show_command(command), command.place.line)
        for block in read_document(source, bulk=False).states
        for command in block.statements
    ]


def refusal(reader, *arguments, **options):
    with pytest.raises(TopdownError) as caught:
        reader(*arguments, **options)
    return caught.value
