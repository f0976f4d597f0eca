# Moves that are priced by a fee, by their size and by steps of notice.
name: move-fees
kind: reschedule
period: 1d
due: 6
costs: {late: 400}
move: {fee: 100, steps: [{notice: 1, fee: 40}, {notice: 3}]}
activities:
  - {id: strip-out, duration: {1: 2, 3: 1}}
  - {id: wiring, after: strip-out, duration: {2: 2, 3: 1}}
  - {id: shelving, after: wiring, duration: 2, move: {bySize: [50, 200], cost: 400}}
