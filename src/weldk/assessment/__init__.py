"""From a crack as found to a decision: the verdict, the risk and the next inspection."""
