"""Reading the reference equations out of CoolProp, and completing them."""
