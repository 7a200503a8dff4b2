# $v0 is the offset in the string $a0 that lies $a2 characters after the offset $a1.
	.text
rt_skip:
	addu	$v0, $a1, $a2
	lw	$v1, 0($a0)
	andi	$v1, $v1, 0x8000	# not all ASCII?
	beqz	$v1, rt_skip_done
	move	$v0, $a1
	beqz	$a2, rt_skip_done
rt_skip_character:
	addu	$v1, $a0, $v0
	lbu	$v1, 8($v1)
	sll	$v1, $v1, 24
	clo	$v1, $v1	# its size, or 0 for 1
	addu	$v0, $v0, $v1
	sltiu	$v1, $v1, 1
	addu	$v0, $v0, $v1
	addiu	$a2, $a2, -1
	bnez	$a2, rt_skip_character
rt_skip_done:
	jr	$ra

# Fills the new string $a0 from the offset $a2 in the string $a1.
rt_substring:
	lw	$a3, 4($a0)
	beqz	$a3, rt_skip_done
	addu	$a3, $a3, $a0
	addu	$a1, $a1, $a2
rt_substring_byte:
	lbu	$v0, 8($a1)
	sb	$v0, 8($a0)
	addiu	$a0, $a0, 1
	addiu	$a1, $a1, 1
	bne	$a0, $a3, rt_substring_byte
	jr	$ra
