INCLUDE memory.x
ENTRY(reset)

/* The emulator loads .data in place and starts with RAM zeroed, so `reset` copies and clears nothing. */
SECTIONS
{
  .text : { LONG(ORIGIN(RAM) + LENGTH(RAM)) KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
  .data : { *(.data*) } > RAM
  .bss : { *(.bss*) } > RAM
  /DISCARD/ : { *(.ARM.exidx*) }
}
