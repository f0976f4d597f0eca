# A shop refit. Each trade is booked ahead, and charges for a change of date: less, the more notice it gets.
name: refit
kind: reschedule
period: 1d
due: 13
costs: {late: 900} # for each day that the shop stays shut
resources: {lift: 1}
move: {cost: 300, noticeFactor: 0.6} # for each day moved; every day of notice takes 40% off
activities:
  - {id: strip-out, duration: {2: 3, 3: 5, 5: 2}}
  - {id: wiring, after: strip-out, duration: {2: 5, 3: 3, 4: 2}, needs: {lift: 1}}
  - {id: ceiling, after: strip-out, duration: {2: 3, 3: 1}, needs: {lift: 1}, move: {cost: 450}}
  - {id: screed, after: strip-out, duration: {1: 3, 2: 1}, move: {cost: 150}}
  - {id: drying, after: screed, wait: 3}
  - {id: shelving, after: [wiring, ceiling, drying], duration: {2: 2, 3: 2, 4: 1}, move: {cost: 700}}
