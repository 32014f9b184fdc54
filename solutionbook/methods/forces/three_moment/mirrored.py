"""In a symmetric beam, the support moments and the spans that are mirror images of others further left."""

from collections.abc import Sequence

from solutionbook.methods.forces.three_moment.beam import Span
from solutionbook.methods.forces.three_moment.supports import Joint
from solutionbook.methods.shared.statics.images import mirrored_members
from solutionbook.problem.quantities import Name
from solutionbook.trace import Worksheet


def mirrored_joints(work: Worksheet, joints: Sequence[Joint]) -> dict[int, tuple[int, int]]:
    """By index, each joint whose moment symmetry gives: which other's it is, and times what. That may be zero."""
    joint_at = {_end_moment(span, joint.node): index for index, joint in enumerate(joints) for span in joint.spans}
    found = {}
    for index, joint in enumerate(joints):
        if image := work.images.get(_end_moment(joint.spans[0], joint.node)):
            other, sign = joint_at[image[0]], -image[1]  # end moments that turn opposite ways bend a beam alike
            if other < index:
                found[index] = other, sign
            elif other == index and sign < 0:
                found[index] = index, 0
    return found


def is_mirrored(work: Worksheet, span: Span) -> bool:
    """Whether it lies wholly on the right of an axis of symmetry."""
    return bool(work.images) and set(span.members) <= set(mirrored_members(work))


def _end_moment(span: Span, node: str) -> Name:
    return Name("M", node, span.nodes[1] if node == span.left else span.nodes[-2])
