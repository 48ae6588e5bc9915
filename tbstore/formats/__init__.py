"""Files to records. Nothing here touches the store."""
