# $v0 is -1, 0 or 1, as the string $a0 comes before $a1, equals it, or comes after. UTF-8 sorts as its code points do.
	.text
rt_compare:
	lw	$a2, 4($a0)
	lw	$a3, 4($a1)
	addu	$a2, $a2, $a0
	addu	$a3, $a3, $a1
rt_compare_next:
	beq	$a0, $a2, rt_compare_ended
	beq	$a1, $a3, rt_compare_after
	lbu	$v0, 8($a0)
	lbu	$v1, 8($a1)
	addiu	$a0, $a0, 1
	addiu	$a1, $a1, 1
	beq	$v0, $v1, rt_compare_next
	blt	$v0, $v1, rt_compare_before
rt_compare_after:
	li	$v0, 1
	jr	$ra
rt_compare_ended:
	li	$v0, 0
	beq	$a1, $a3, rt_compare_done
rt_compare_before:
	li	$v0, -1
rt_compare_done:
	jr	$ra
