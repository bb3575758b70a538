"""The SDP engine: exact sum-of-squares identities from numerical semidefinite programming."""
