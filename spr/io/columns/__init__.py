"""The columns of a table: its header, the role of each, and an account of those without one."""
