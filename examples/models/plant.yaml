# Commissioning a plant. Nobody knows how its delays move together, nor quite what the plan will be.
name: plant
kind: risk
period: 1d
due: 45
alertAbove: 8 # days of worst expected tardiness
activities:
  - {id: survey, duration: {3: 3, 4: 2, 7: 1}}
  - {id: permit, duration: {10: 4, 15: 3, 30: 1}}
  - {id: slab, duration: {8: 3, 10: 2, 14: 1}}
  - {id: piles, duration: {6: 1, 9: 1}}
  - {id: pile-caps, after: piles, duration: {7: 2, 12: 1}}
  - {id: frame, duration: {10: 3, 12: 2, 18: 1}, maybeAfter: {permit: 0.6}}
  - {id: machines, after: survey, duration: {20: 3, 25: 2, 40: 1}}
  - {id: asbestos, after: survey, duration: 12, chance: 0.2}
  - {id: install, after: [frame, machines, asbestos], duration: {5: 2, 8: 1}}
  - {id: test, after: [install, permit], duration: 3, rework: {chance: 0.3, duration: 2}}
branches:
  - after: survey # the ground decides the foundation
    join: frame
    plans:
      - {chance: 0.7, activities: [slab]}
      - {chance: 0.3, activities: [piles, pile-caps]}
