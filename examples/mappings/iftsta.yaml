# Carriers' status reports in EDIFACT IFTSTA, for the model sea-import.
# Try it: ./hasten events examples/mappings/samples/iftsta.edi --mapping examples/mappings/iftsta.yaml --zone UTC
# A time without an offset is taken to be in --zone.
feeds:
  - name: iftsta stages
    when: &real [{type: IFTSTA}, "!test"]
    each:
      status: CNI[].STS[]
      place: status.TDT[].LOC[]
      date: place.DTM
    let:
      # 9 is the port of loading, 11 that of discharge, and 7 the place of delivery.
      role: place.LOC01
      # 186 and 136 are actual departures and 133 an estimated one; 178 is an actual arrival and 132 an estimated one.
      code: date.DTM01
      # The status's own container goes before any that the header names. An order names these in its `references`.
      reference: &reference status.EQD[].EQD02 || (status.RFF[?RFF01=='EQ'].RFF01_2) || (status.RFF[?RFF01=='BN'].RFF01_2) || (RFF[?RFF01=='EQ'].RFF01_2) || (RFF[?RFF01=='BN'].RFF01_2)
      reported: {time: "(DTM[?DTM01=='137'].DTM01_2 | [0]) || sent"}
      expected: {time: date.DTM01_2, endOfDay: true}
    event:
      order: = reference
      time: {time: date.DTM01_2}
    rules:
      - {when: {role: 9, code: 133}, event: {type: estimated, activity: make, time: = reported, end: = expected}}
      - {when: {role: 9, code: [186, 136]}, event: {type: started, activity: freight}}
      - {when: {role: 11, code: 178}, event: {type: completed, activity: freight}}
      - {when: {role: 11, code: 132}, event: {type: estimated, activity: freight, time: = reported, end: = expected}}
      - {when: {role: 11, code: [186, 136]}, event: {type: started, activity: deliver}}
      - {when: {role: 7, code: 178}, event: {type: completed, activity: deliver}}
      - {when: {role: 7, code: 132}, event: {type: estimated, activity: deliver, time: = reported, end: = expected}}

  # The status itself. Carriers use code lists of their own here, so check these against your carrier's guide.
  - name: iftsta status
    when: *real
    each:
      status: CNI[].STS[]
      date: status.DTM[?DTM01=='334']   # when the status changed
    let:
      code: status.STS02
      reference: *reference
    event:
      order: = reference
      time: {time: date.DTM01_2}
    rules:
      - {when: {code: [AE, VD]}, event: {type: started, activity: freight}}      # loaded on the vessel, and departed
      - {when: {code: [P, RL]}, event: {type: started, activity: deliver}}       # departed by rail
      - {when: {code: [21, D]}, event: {type: completed, activity: deliver}}     # delivered
