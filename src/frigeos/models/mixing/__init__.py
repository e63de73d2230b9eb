"""The mixing rules of the cubics, and the parts that several of them share."""
