"""The local web page: `server` listens, `routes` answers, and `pool` hands `jobs` to `worker` processes."""
