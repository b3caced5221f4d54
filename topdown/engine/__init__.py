"""The Prolog side of a knowledge base, as Python objects. Only this package imports pyswip."""
