# $v0 is 1 if the mixed words $a0 and $a1 are equal, and else 0. The pairs whose second fields are
# still to be compared wait on the stack, above which $t9 points, so a spine takes no room.
	.text
rt_equal:
	move	$t9, $sp
	li	$a2, 0
	li	$a3, 0
rt_equal_words:	# $a2 and $a3 say whether $a0 and $a1 are raw
	bnez	$a2, rt_equal_integer
	blt	$a0, $gp, rt_equal_integer
	lw	$a2, 0($a0)
	andi	$v0, $a2, 0x1
	beqz	$v0, rt_equal_object
	lw	$a0, 4($a0)
rt_equal_integer:
	bnez	$a3, rt_equal_same
	blt	$a1, $gp, rt_equal_same
	lw	$v0, 0($a1)
	andi	$v0, $v0, 0x1
	beqz	$v0, rt_equal_no
	lw	$a1, 4($a1)
rt_equal_same:
	bne	$a0, $a1, rt_equal_no
rt_equal_next:
	beq	$sp, $t9, rt_equal_yes
	lw	$a0, 0($sp)
	lw	$a1, 4($sp)
	addiu	$sp, $sp, 8
	lw	$a2, 0($a0)
	lw	$a3, 0($a1)
	andi	$a2, $a2, 0x1000
	andi	$a3, $a3, 0x1000
	lw	$a0, 8($a0)
	lw	$a1, 8($a1)
	j	rt_equal_words
rt_equal_object:
	bnez	$a3, rt_equal_no
	blt	$a1, $gp, rt_equal_no
	lw	$a3, 0($a1)
	and	$v1, $a2, $a3
	andi	$v0, $v1, 0x40
	bnez	$v0, rt_equal_pairs
	andi	$v0, $v1, 0x8
	bnez	$v0, rt_equal_strings
	andi	$v0, $v1, 0x80	# a closure equals nothing
	beqz	$v0, rt_equal_same
rt_equal_no:
	move	$sp, $t9
	li	$v0, 0
	jr	$ra
rt_equal_yes:
	li	$v0, 1
	jr	$ra
rt_equal_pairs:
	addiu	$sp, $sp, -8
	sw	$a0, 0($sp)
	sw	$a1, 4($sp)
	andi	$a2, $a2, 0x800
	andi	$a3, $a3, 0x800
	lw	$a0, 4($a0)
	lw	$a1, 4($a1)
	j	rt_equal_words
rt_equal_strings:
	beq	$a0, $a1, rt_equal_next
	lw	$a2, 4($a0)
	lw	$a3, 4($a1)
	bne	$a2, $a3, rt_equal_no
	addu	$a2, $a2, $a0
rt_equal_byte:
	beq	$a0, $a2, rt_equal_next
	lbu	$v0, 8($a0)
	lbu	$v1, 8($a1)
	addiu	$a0, $a0, 1
	addiu	$a1, $a1, 1
	beq	$v0, $v1, rt_equal_byte
	j	rt_equal_no
