"""What can be told about a model besides its optimum: `cubage check` and `cubage compare`."""
