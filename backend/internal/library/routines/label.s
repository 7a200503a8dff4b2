# $v0 is the label of the mixed word $a0 if it is a cell, its length if it is an array, and else unit.
	.text
rt_label:
	addiu	$v0, $gp, 16
	blt	$a0, $gp, rt_label_done
	lw	$v1, 0($a0)
	andi	$v1, $v1, 0x300
	beqz	$v1, rt_label_done
	lw	$v0, 4($a0)
rt_label_done:
	jr	$ra
