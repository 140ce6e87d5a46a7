app_sources += files(
  'bars.c',
  'canvas.c',
  'card.c',
  'figures.c',
  'line_signals.c',
  'pattern.c',
)
