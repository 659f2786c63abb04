"""The allocation methods and the flow algorithms under them."""
