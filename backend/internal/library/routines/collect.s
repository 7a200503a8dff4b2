# The garbage collector, Cheney's. It copies the live objects to a space as large as the one in
# use, and then takes $v1 bytes from what is free there: $s7 bytes, from $fp up.
#
# $ra is a safe point. rt_safe_points gives its map: the size of the frame; where the return
# address is (an offset, -1 for $t9, -2 in main); the registers that hold mixed words; the bytes of
# mixed words that start the frame; and the offsets of the others, ended by -1.
	.text
rt_collect:
	move	$k1, $ra
rt_collect_then:	# goes on at $k1
	la	$k0, rt_registers
	sw	$v0, 8($k0)
	sw	$a0, 16($k0)
	sw	$a1, 20($k0)
	sw	$a2, 24($k0)
	sw	$a3, 28($k0)
	sw	$t0, 32($k0)
	sw	$t1, 36($k0)
	sw	$t2, 40($k0)
	sw	$t3, 44($k0)
	sw	$t4, 48($k0)
	sw	$t5, 52($k0)
	sw	$t6, 56($k0)
	sw	$t7, 60($k0)
	sw	$s0, 64($k0)
	sw	$s1, 68($k0)
	sw	$s2, 72($k0)
	sw	$s3, 76($k0)
	sw	$s4, 80($k0)
	sw	$s5, 84($k0)
	sw	$s6, 88($k0)
	sw	$t8, 96($k0)
	sw	$ra, 124($k0)
	lw	$s0, rt_space	# the old space
	lw	$s1, rt_space_size
	lw	$s2, rt_heap_start	# the new one lies below it if it fits, and else above
	bnez	$s2, rt_collect_place
	li	$a0, 0
	li	$v0, 9
	syscall
	sw	$v0, rt_heap_end
	la	$a0, rt_data_end	# MARS starts the heap at a fixed address, which large static data passes
	bge	$v0, $a0, rt_collect_start
	move	$v0, $a0
rt_collect_start:
	sw	$v0, rt_heap_start
	move	$s0, $v0
	move	$s2, $v0
rt_collect_place:
	subu	$v0, $s0, $s2
	bge	$v0, $s1, rt_collect_roots
	addu	$s2, $s0, $s1
	addu	$a0, $s2, $s1
	jal	rt_reserve
rt_collect_roots:
	move	$fp, $s2	# where the next copy goes
	la	$v0, rt_globals
	lw	$a0, 0($v0)
	lw	$t0, 4($v0)
	addu	$a0, $a0, $gp
	addu	$t0, $t0, $gp
	jal	rt_forward_all
	move	$s3, $sp	# a frame
	lw	$s4, 124($k0)	# its safe point
	li	$s6, 0	# the safe point whose map is $s5
rt_collect_frame:
	beq	$s4, $s6, rt_collect_map
	move	$s6, $s4
	la	$t0, rt_safe_points	# a binary search, among the $t1 entries from $t0 on
	lw	$t1, rt_safe_point_count
rt_collect_search:
	srl	$t2, $t1, 1
	subu	$t1, $t1, $t2
	sll	$v0, $t2, 3
	addu	$v0, $v0, $t0
	lw	$a0, 0($v0)
	blt	$s4, $a0, rt_collect_lower
	move	$t0, $v0
rt_collect_lower:
	bnez	$t2, rt_collect_search
	lw	$s5, 4($t0)
rt_collect_map:
	lw	$t0, 8($s5)
	move	$a0, $k0
	beqz	$t0, rt_collect_slots
rt_collect_register:
	andi	$v0, $t0, 1
	beqz	$v0, rt_collect_next_register
	jal	rt_forward
rt_collect_next_register:
	addiu	$a0, $a0, 4
	srl	$t0, $t0, 1
	bnez	$t0, rt_collect_register
rt_collect_slots:
	move	$a0, $s3
	lw	$t0, 12($s5)
	addu	$t0, $t0, $s3
	jal	rt_forward_all
	move	$t0, $s5
rt_collect_slot:
	lw	$a0, 16($t0)
	bltz	$a0, rt_collect_caller
	addu	$a0, $a0, $s3
	jal	rt_forward
	addiu	$t0, $t0, 4
	j	rt_collect_slot
rt_collect_caller:
	lw	$t0, 4($s5)
	move	$s4, $t9
	bltz	$t0, rt_collect_pop
	addu	$v0, $s3, $t0
	lw	$s4, 0($v0)
rt_collect_pop:
	lw	$v0, 0($s5)
	addu	$s3, $s3, $v0
	addiu	$t0, $t0, 2
	bnez	$t0, rt_collect_frame

	move	$s3, $s2	# the next copy to scan
rt_collect_scan:
	beq	$s3, $fp, rt_collect_size
	lw	$s4, 0($s3)
	andi	$v0, $s4, 0x141	# an integer, a pair or a cell
	beqz	$v0, rt_collect_elements
	addiu	$s3, $s3, 12
	andi	$v0, $s4, 0x800
	bnez	$v0, rt_collect_second
	addiu	$a0, $s3, -8
	jal	rt_forward
rt_collect_second:
	andi	$v0, $s4, 0x1000
	bnez	$v0, rt_collect_scan
	addiu	$a0, $s3, -4
	jal	rt_forward
	j	rt_collect_scan
rt_collect_elements:
	addiu	$a0, $s3, 8
	lw	$t0, 4($s3)
	andi	$v0, $s4, 0x2000
	beqz	$v0, rt_collect_words
	addiu	$t0, $t0, 3
	srl	$t0, $t0, 2
rt_collect_words:
	sll	$t0, $t0, 2
	addu	$t0, $t0, $a0
	move	$s3, $t0
	andi	$v0, $s4, 0x800
	bnez	$v0, rt_collect_scan
	jal	rt_forward_all
	j	rt_collect_scan

rt_collect_size:	# a space keeps its first size while it can, as a small machine may have no more
	subu	$t0, $fp, $s2	# the live bytes
	addu	$t1, $t0, $v1
	lui	$v0, 0x2000
	bgeu	$t1, $v0, rt_collect_exhausted
	lw	$v0, rt_first_size
	bge	$s1, $v0, rt_collect_margin
	move	$s1, $v0
rt_collect_margin:
	srl	$t2, $t0, 4
	beq	$s1, $v0, rt_collect_test
	srl	$t2, $t0, 1
rt_collect_test:
	addu	$t2, $t2, $t1
	bge	$s1, $t2, rt_collect_done
	srl	$s1, $v1, 6
	sll	$s1, $s1, 2
	addu	$s1, $s1, $t0
	addu	$s1, $s1, $t1
rt_collect_done:
	sw	$s2, rt_space
	sw	$s1, rt_space_size
	subu	$s7, $s1, $t1
	addu	$a0, $s2, $s1
	jal	rt_reserve
	lw	$v0, 8($k0)
	lw	$a0, 16($k0)
	lw	$a1, 20($k0)
	lw	$a2, 24($k0)
	lw	$a3, 28($k0)
	lw	$t0, 32($k0)
	lw	$t1, 36($k0)
	lw	$t2, 40($k0)
	lw	$t3, 44($k0)
	lw	$t4, 48($k0)
	lw	$t5, 52($k0)
	lw	$t6, 56($k0)
	lw	$t7, 60($k0)
	lw	$s0, 64($k0)
	lw	$s1, 68($k0)
	lw	$s2, 72($k0)
	lw	$s3, 76($k0)
	lw	$s4, 80($k0)
	lw	$s5, 84($k0)
	lw	$s6, 88($k0)
	lw	$t8, 96($k0)
	lw	$ra, 124($k0)
	jr	$k1
rt_collect_exhausted:
	li	$t9, 0
	j	error_out_of_memory

rt_reserve:	# extends the heap up to the address $a0
	bltz	$a0, rt_collect_exhausted
	lw	$v0, rt_heap_end
	bge	$v0, $a0, rt_reserve_done
	sw	$a0, rt_heap_end
	subu	$a0, $a0, $v0
	li	$v0, 9
	syscall
rt_reserve_done:
	jr	$ra

rt_forward_all:	# forwards the words from $a0 up to $t0
	move	$t1, $ra
rt_forward_next:
	beq	$a0, $t0, rt_forward_all_done
	jal	rt_forward
	addiu	$a0, $a0, 4
	j	rt_forward_next
rt_forward_all_done:
	jr	$t1

rt_forward:	# makes the mixed word at $a0 refer to its object's copy
	lw	$a1, 0($a0)
	subu	$v0, $a1, $s0
	bgeu	$v0, $s1, rt_forward_done
	lw	$a2, 0($a1)
	bge	$a2, $gp, rt_forward_moved	# the header has given way to the copy's address
	sw	$fp, 0($a0)
	sw	$fp, 0($a1)
	sw	$a2, 0($fp)
	lw	$a3, 4($a1)
	sw	$a3, 4($fp)
	andi	$v0, $a2, 0x141
	beqz	$v0, rt_forward_elements
	lw	$v0, 8($a1)
	sw	$v0, 8($fp)
	addiu	$fp, $fp, 12
rt_forward_done:
	jr	$ra
rt_forward_moved:
	sw	$a2, 0($a0)
	jr	$ra
rt_forward_elements:
	addiu	$fp, $fp, 8
	beqz	$a3, rt_forward_done
	andi	$v0, $a2, 0x2000
	bnez	$v0, rt_forward_bytes
	sll	$a3, $a3, 2
rt_forward_bytes:
	addu	$a3, $a3, $fp
rt_forward_word:
	lw	$v0, 8($a1)
	sw	$v0, 0($fp)
	addiu	$a1, $a1, 4
	addiu	$fp, $fp, 4
	blt	$fp, $a3, rt_forward_word
	jr	$ra

	.data
	.align	2
rt_heap_start: .word 0
rt_heap_end: .word 0
rt_space: .word 0
rt_space_size: .word 0
rt_registers: .space 128
