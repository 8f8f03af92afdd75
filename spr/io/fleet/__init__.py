"""Fleet tables: a row for each vehicle or driver."""
