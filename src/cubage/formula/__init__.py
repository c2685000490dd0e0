"""The formula language: parsing, the shared graph and exact evaluation."""
