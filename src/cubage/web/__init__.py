"""The local page and its JSON API. Start them with `cubage serve`."""
