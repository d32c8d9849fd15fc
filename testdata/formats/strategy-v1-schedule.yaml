# For n = 3 on two channels.
kind: schedule
inject: [{slot: 1, nodes: 2}, {slot: 4, nodes: 1}]
jam: [{from: 3, to: 6, channel: 2}]
