"""HART transmitters on the loop: finding, reading and trimming them."""
