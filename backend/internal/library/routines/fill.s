# Puts $a2 in the first $a1 words of the elements of the array $a0, four to a turn where it can.
	.text
rt_fill:
	sll	$a1, $a1, 2
	andi	$v0, $a1, 12
	addu	$v0, $v0, $a0
	addu	$a1, $a1, $a0
	beq	$a0, $v0, rt_fill_rest
rt_fill_one:
	sw	$a2, 8($a0)
	addiu	$a0, $a0, 4
	bne	$a0, $v0, rt_fill_one
rt_fill_rest:
	beq	$a0, $a1, rt_fill_done
rt_fill_four:
	sw	$a2, 8($a0)
	sw	$a2, 12($a0)
	sw	$a2, 16($a0)
	sw	$a2, 20($a0)
	addiu	$a0, $a0, 16
	bne	$a0, $a1, rt_fill_four
rt_fill_done:
	jr	$ra
