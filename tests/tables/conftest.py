import pytest
from tables_support import facts, read_table


@pytest.fixture
def table(tmp_path):
    def read(text, predicate="p", **options):
        path = tmp_path / "data.csv"
        path.write_bytes(text.encode())
        return facts(read_table(path, predicate, **options))

    return read
