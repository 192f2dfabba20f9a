"""The figures of a whole result or table, from its records and what is known of its tank."""
