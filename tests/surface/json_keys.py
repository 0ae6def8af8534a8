def json_keys(value, path=""):
    """The path of each key: {"a": [{"b": 1}]} gives "a" and "a[].b"."""
    keys = set()
    if isinstance(value, dict):
        for key, item in value.items():
            inner = f"{path}.{key}" if path else key
            keys |= {inner} | json_keys(item, inner)
    elif isinstance(value, list):
        for item in value:
            keys |= json_keys(item, f"{path}[]")
    return keys
