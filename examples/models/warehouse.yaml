# A warehouse goes up. Its frame, walls and tank are built side by side, and the site has one crane.
# The figures are made up.
name: warehouse
kind: expedite
period: 1d

due: 11
costs: {late: 900}
limits: {crane: 1}    # on each day, one activity of this order can have it
pause: false

efforts:
  - {name: by-hand, cost: 100, progress: {0: 1, 1: 4}}
  - {name: lift, cost: 350, progress: {2: 2, 3: 1}, uses: {crane: 1}}

activities:
  - {id: frame, length: 8}
  - {id: walls, length: 7}
  - {id: tank, length: 6}
  - {id: roof, length: 6, after: [frame, walls]}
