;assert 1
add.ab #2364, $3
mov.i $2, @2
jmp.b $-2, $0
dat.f #0, #0
