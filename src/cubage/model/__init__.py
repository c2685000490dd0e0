"""Models: variables, the `Model` that users build, and its file format."""
