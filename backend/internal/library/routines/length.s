# $v0 is the number of characters in the string $a0: its bytes, but those that continue one in UTF-8.
	.text
rt_length:
	lw	$v0, 4($a0)
	lw	$v1, 0($a0)
	andi	$v1, $v1, 0x8000	# not all ASCII?
	beqz	$v1, rt_length_done
	beqz	$v0, rt_length_done
	addu	$a1, $a0, $v0
rt_length_byte:
	lb	$v1, 8($a0)
	slti	$v1, $v1, -64
	subu	$v0, $v0, $v1
	addiu	$a0, $a0, 1
	bne	$a0, $a1, rt_length_byte
rt_length_done:
	jr	$ra
