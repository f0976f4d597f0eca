# A made-to-order bicycle. The frame is built and painted while the wheels are laced and the gears are on their way.
# The figures are made up.
name: bicycle
kind: expedite
period: 1d      # every time and rate below counts in days

due: 11
costs: {waiting: 5, late: 200, budget: 120}

# Each day, each open activity gets one of these, or `pause`, which is free and makes no progress.
efforts:
  - name: regular                   # the usual one comes first
    cost: 10
    progress: {0: 1, 1: 1, 2: 1}    # 0, 1 or 2 units, equally likely
  - name: expedite
    cost: 40
    progress: {1: 1, 2: 1, 3: 1}

activities:
  - {id: frame, length: 5}          # five units of work, reported as it goes
  - {id: paint, length: 2, after: [frame]}
  - {id: wheels, length: 4}

  - id: ship-gears                  # nobody reports progress on the road
    duration: {3: 5, 4: 3, 6: 1, 8: 1}
    pause: false
    efforts:
      - {name: standard, cost: 0, progress: 1}
      - {name: priority, cost: 35, progress: 2}

  - {id: assemble, length: 3, after: [paint, wheels, ship-gears]}
