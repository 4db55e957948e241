"""Pages, charts, templates and static files."""
