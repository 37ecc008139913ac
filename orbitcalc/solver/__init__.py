"""Rearranges laws, plans a route, runs it on arrays, and searches where no route exists."""
