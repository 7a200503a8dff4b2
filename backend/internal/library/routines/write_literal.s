# Writes the string $a0 in quotes, with its escapes.
	.text
rt_write_literal:
	addiu	$sp, $sp, -16
	sw	$ra, 12($sp)
	addiu	$v0, $a0, 8
	sw	$v0, 0($sp)	# the next byte
	lw	$v1, 4($a0)
	addu	$v0, $v0, $v1
	sw	$v0, 4($sp)	# the end
	li	$a0, 34	# a quote
rt_literal_byte:
	jal	rt_write_byte
	lw	$v0, 0($sp)
	lw	$v1, 4($sp)
	beq	$v0, $v1, rt_literal_done
	lbu	$a0, 0($v0)
	addiu	$v0, $v0, 1
	sw	$v0, 0($sp)
	move	$v0, $a0
	li	$v1, 34
	beq	$a0, $v1, rt_literal_escape
	li	$v1, 92	# a backslash
	beq	$a0, $v1, rt_literal_escape
	li	$v0, 110	# n
	li	$v1, 10
	beq	$a0, $v1, rt_literal_escape
	li	$v0, 116	# t
	li	$v1, 9
	bne	$a0, $v1, rt_literal_byte
rt_literal_escape:
	sw	$v0, 8($sp)
	li	$a0, 92
	jal	rt_write_byte
	lw	$a0, 8($sp)
	j	rt_literal_byte
rt_literal_done:
	lw	$ra, 12($sp)
	addiu	$sp, $sp, 16
	li	$a0, 34
	j	rt_write_byte
