ui_sources += files(
  'device_card.c',
  'machine_room.c',
  'unit.c',
  'unit_menu.c',
  'volumes.c',
)
