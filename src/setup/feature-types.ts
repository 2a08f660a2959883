/** The ISO 14649 names by which an operation picks features, in the order in which a part's are listed. */
export const FEATURE_TYPES = [
  'round_hole',
  'counterbore_hole',
  'countersunk_hole',
  'closed_pocket',
  'open_pocket',
  'slot',
  'step',
  'boss',
  'spherical_cap',
  'outside_profile',
  'planar_face',
  'chamfer',
  'edge_round',
  'rectangular_pattern',
  'circular_pattern',
  'general_pattern',
] as const;
