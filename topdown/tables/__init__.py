"""Tables of data as the text of facts: CSV files, SQLite tables, data frames, cursors and plain rows.

A table becomes one `Source` with a fact on the line of each row, so that `why` can cite the row.
"""

from topdown.tables.batches import Batches
from topdown.tables.reading import read_tables
from topdown.tables.rows import Rows, facts_source, returned_rows

__all__ = ["Batches", "Rows", "facts_source", "read_tables", "returned_rows"]
