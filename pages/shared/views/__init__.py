"""The tabs of the Compare page, one to a file. A tab is worked out only while it is open."""
