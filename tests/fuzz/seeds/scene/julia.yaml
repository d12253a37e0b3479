#set params.c=0.25
#set system.julia[1]=c*t
version: 1
video: {size: 720p, frames: 3}
system:
  julia: [-0.75, "t < 0.5 ? min(t, 0.1) : 0.1"]
color: {field: levels}
