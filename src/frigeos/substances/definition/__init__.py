"""What defines a model: components, compositions, the resolved choice of equation and rule, and model files."""
