format: 1
title: Indeterminate structures, a question bank
course: Structural Analysis II
instructions: >-
  Answer every question. Members have the same EI unless the figure shows otherwise.
  State the sense of each force and moment that you find.
parts:
  - title: Part A. Theory and indeterminacy
    instructions: Answer each in a few lines.
    marks: 2
    problems:
      - question: When is a structure statically indeterminate?
        answer: >-
          When equilibrium alone cannot give all its reactions and member forces. The degree is the number of unknown
          forces less the number of independent equations. For a plane frame with m members, r reactions, j joints
          and c moment releases:
        formula: DSI = 3m + r - 3j - c
      - question: What are the unknowns of the force method and of the displacement method, and which equations give them?
        answer: >-
          The force method finds redundant forces from equations of compatibility. The displacement method finds the
          movements of the joints from equations of equilibrium.
      - question: Write the slope-deflection equation for end A of a prismatic member AB, and name its terms.
        answer: >-
          The end moment is the fixed-end moment of the loads, plus the effects of the end rotations θ and of the
          chord rotation ψ. All are positive in the same sense.
        formula: M_AB = FEM_AB + 2EI/L (2theta_A + theta_B - 3psi)
      - question: Define the distribution factor of a member at a joint.
        answer: >-
          It is the share of a couple on the joint that the member takes: its stiffness over the sum of the
          stiffnesses that meet there.
        formula:
          - DF_i = k_i/(sum k)
          - k = 4EI/L "with the far end fixed"
          - k = 3EI/L "with the far end pinned"
      - question: A flexibility coefficient is found from the integral below. Why is the flexibility matrix symmetric?
        given: f_ij = int_0^L (m_i m_j)/EI dx
        answer: >-
          Exchanging i and j leaves the integral unchanged. This is Maxwell's reciprocal theorem: a unit force at j
          moves point i as far as a unit force at i moves point j.
        formula: f_ij = f_ji
      - {file: ../count-a-hinged-frame.yaml, marks: 4}
  - title: Part B. Beams
    marks: 12
    problems:
      - {file: propped-cantilever.yaml, marks: 8, ask: [Ry_B, Mz_A]}
      - {file: ../two-spans-with-parameters.yaml, title: Two spans, ask: [M_AB, M_BA, Ry_B]}
      - {file: settling-support.yaml, ask: [M_BA, Ry_B]}
  - title: Part C. Portals and a truss
    marks: 16
    problems:
      - {file: pinned-portal.yaml, methods: [flexibility, least-work], ask: [Rx_A, M_BC]}
      - {file: swaying-portal.yaml, ask: [M_AB, M_BA, M_CD, M_DC]}
      - {file: braced-panel.yaml, marks: 12, ask: [N_AC, N_BD]}
