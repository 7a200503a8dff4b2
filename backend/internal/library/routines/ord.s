# $v0 is the code point of the string $a0, which holds one character.
	.text
rt_ord:
	lbu	$v0, 8($a0)
	sltiu	$v1, $v0, 128
	bnez	$v1, rt_ord_done
	lw	$a1, 4($a0)
	li	$v1, 127
	srlv	$v1, $v1, $a1
	and	$v0, $v0, $v1
	addu	$a1, $a1, $a0
	addiu	$a0, $a0, 1
rt_ord_trail:
	lbu	$v1, 8($a0)
	andi	$v1, $v1, 63
	sll	$v0, $v0, 6
	or	$v0, $v0, $v1
	addiu	$a0, $a0, 1
	bne	$a0, $a1, rt_ord_trail
rt_ord_done:
	jr	$ra
