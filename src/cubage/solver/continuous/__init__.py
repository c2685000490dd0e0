"""The real-valued form of a model, solved to a stated gap."""
