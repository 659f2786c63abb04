"""What a table holds, once its layout is known: people, choices, capacities, groups and allocations."""
