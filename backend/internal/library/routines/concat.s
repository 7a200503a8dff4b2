# Fills the new string $a0 with the strings $a1 and $a2.
	.text
rt_concat:
	lw	$a3, 4($a1)
	beqz	$a3, rt_concat_next
	addu	$a3, $a3, $a1
rt_concat_byte:
	lbu	$v0, 8($a1)
	sb	$v0, 8($a0)
	addiu	$a0, $a0, 1
	addiu	$a1, $a1, 1
	bne	$a1, $a3, rt_concat_byte
rt_concat_next:
	move	$a1, $a2
	li	$a2, 0
	bnez	$a1, rt_concat
	jr	$ra
