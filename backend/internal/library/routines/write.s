# Writes the mixed word $a0: a string as it is (rt_write), or as a literal (rt_write_quoted).
	.text
rt_write:
	blt	$a0, $gp, rt_write_small
	lw	$v0, 0($a0)
	andi	$v0, $v0, 0x8
	beqz	$v0, rt_write_quoted
	j	rt_write_string
rt_write_boxed:
	lw	$a0, 4($a0)
rt_write_small:
	j	rt_write_integer
rt_write_quoted:
	blt	$a0, $gp, rt_write_small
	lw	$v0, 0($a0)
	andi	$v1, $v0, 0x1
	bnez	$v1, rt_write_boxed
	andi	$v1, $v0, 0x40
	bnez	$v1, rt_write_list
	andi	$v1, $v0, 0x8
	beqz	$v1, rt_write_not_string
	j	rt_write_literal
rt_write_not_string:
	andi	$v1, $v0, 0x4
	beqz	$v1, rt_write_word
	addiu	$v0, $gp, 8
	sltu	$a0, $v0, $a0
	j	rt_write_boolean
rt_write_word:
	la	$a1, rt_words
	li	$a2, 2
	andi	$v1, $v0, 0x30	# nil or unit
	bnez	$v1, rt_write_put
	addiu	$a1, $a1, 2
	li	$a2, 6
	andi	$v1, $v0, 0x300	# a cell or an array
	bnez	$v1, rt_write_put
	addiu	$a1, $a1, 6
	andi	$v1, $v0, 0x4000	# a procedure
	bnez	$v1, rt_write_put
	addiu	$a1, $a1, 6
	li	$a2, 5
	andi	$v1, $v0, 0x80	# a function
	bnez	$v1, rt_write_put
	li	$a2, 0	# the unassigned value shows as nothing
rt_write_put:
	j	rt_put

rt_write_list:	# a loop down the spine, with a call for each element
	addiu	$sp, $sp, -8
	sw	$ra, 4($sp)
	sw	$a0, 0($sp)
	li	$a0, 40	# an opening parenthesis
rt_write_element:
	jal	rt_write_byte
	lw	$v0, 0($sp)
	lw	$a0, 4($v0)
	lw	$v0, 0($v0)
	andi	$v0, $v0, 0x800
	jal	rt_write_field
	lw	$v0, 0($sp)
	lw	$a0, 8($v0)
	lw	$v0, 0($v0)
	andi	$v0, $v0, 0x1000
	bnez	$v0, rt_write_dotted
	beq	$a0, $gp, rt_write_close
	blt	$a0, $gp, rt_write_dotted
	lw	$v0, 0($a0)
	andi	$v0, $v0, 0x40
	beqz	$v0, rt_write_dotted
	sw	$a0, 0($sp)
	li	$a0, 32
	j	rt_write_element
rt_write_dotted:
	la	$a1, rt_dot
	li	$a2, 3
	jal	rt_put
	lw	$v0, 0($sp)
	lw	$a0, 8($v0)
	lw	$v0, 0($v0)
	andi	$v0, $v0, 0x1000
	jal	rt_write_field
rt_write_close:
	lw	$ra, 4($sp)
	addiu	$sp, $sp, 8
	li	$a0, 41
	j	rt_write_byte
rt_write_field:	# $v0 says whether $a0 is raw
	beqz	$v0, rt_write_quoted
	j	rt_write_integer

	.data
rt_words: .ascii "()<addr><proc><fun>"
rt_dot: .ascii " . "
