"""The one source of notebooks/, exercises/ and solutions/, and the build that writes them."""
