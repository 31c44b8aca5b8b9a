package org.pathproof.bmp;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.View;

/**
 * Notices a neighbour whose pre-policy view is all withdrawals. That is how FRR reports
 * announcements that it keeps no pre-policy copy of.
 */
final class WithdrawalWatch {
  private boolean announcedPre;
  private boolean announcedPost;
  private int withdrawals;
  private @Nullable String advice;

  void announced(View view, MessageReader.Output output) {
    announcedPre |= view == View.PRE;
    announcedPost |= view == View.POST;
    if (announcedPre && advice != null) {
      output.retract(advice);
      advice = null;
    }
  }

  void withdrew(PeerHeader header, MessageReader.Output output) {
    // AS 0 stands for the router's own routes, which have no pre-policy form.
    if (announcedPre || advice != null || header.view() != View.PRE || header.peerAs() == 0) {
      return;
    }
    if (++withdrawals >= Limits.WITHDRAWALS_ONLY || announcedPost) {
      advice =
          "the pre-policy view of "
              + header.peer()
              + " holds only withdrawals; set 'soft-reconfiguration inbound' for that neighbour";
      output.advise(advice);
    }
  }
}
