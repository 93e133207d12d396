"""Which units exist, what each edition says of them, their names, and exact arithmetic."""
