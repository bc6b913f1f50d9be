# Delta F/F at x, not at x/x_p, in first-order events.
s|XI=XB/XP$|XI=XB|
