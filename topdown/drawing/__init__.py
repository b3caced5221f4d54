"""Pictures: graphs in the DOT language, and the files that Graphviz makes of them."""
