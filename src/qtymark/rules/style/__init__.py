"""Rules of style: what a drafting guide asks for, and no law on units does. Each is off until an edition or
`select` turns it on."""
