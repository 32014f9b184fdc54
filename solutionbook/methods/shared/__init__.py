"""Steps that several methods print alike. Each module's first line says what it holds.

Words and algebra    prose, equations, matrix_algebra
Statics              degree, statics, end_forces, undecided, undecided_bending
The closing steps    closing, which calls on force_summary, diagrams, beam_lines, displacements, largest_deflection,
                     elastic_curve and deflection_limit
Force methods        force_method, released, force_tables, virtual_work, compatibility, superposition
Area methods         beam_axis, beam_results, curvature, areas, level_point
Fixed ends           member_loads, fixed_end (moments in a plane), fixed_end_actions (for the matrix methods)
Joints and sway      joints, joint_unknowns, joint_results, joint_movements, sway, sway_words, displaced
Iterations           joint_stiffness, distribution, table_scale, convergence, member_rotations
"""
