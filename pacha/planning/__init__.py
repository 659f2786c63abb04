"""How to allocate: a method and an order, and running them."""
