"""What the web pages need of a store: whole states, guarded steps, queues, and reports that stall nobody."""
