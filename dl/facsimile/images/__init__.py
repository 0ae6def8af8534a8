"""Images: `scans` decodes files, `pyramids` caches their pixels, `iiif` answers requests."""
