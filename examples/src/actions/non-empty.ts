function average(scores: number[]): number {
  if (scores.length === 0) return 0;
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

const unplayed: number[] = [];

export const par = average([3, 4, 5]);
export const handicap = average(unplayed);
