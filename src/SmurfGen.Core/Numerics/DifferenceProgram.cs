using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Numerics;

/// <summary>
/// A linear program in whole numbers from 0 up, whose constraints each bound the difference of two. Variable 0 is the
/// constant 0. It is solved by steepest descent: each step raises by 1 the set of variables that gains the most, which
/// is a maximum closure of the tight constraints, and so a minimum cut.
/// </summary>
public sealed class DifferenceProgram
{
    public const int Origin = 0;

    private readonly List<(int From, int To, int Gap)> constraints = [];
    private readonly List<long> costs = [long.MaxValue / 2];

    public int AddVariable()
    {
        costs.Add(0);
        return costs.Count - 1;
    }

    /// <summary>Requires that one variable is at least another plus a gap.</summary>
    public void Require(int variable, int atLeast, int gap) => constraints.Add((atLeast, variable, gap));

    /// <summary>Adds a price times the difference of two variables to what is made least.</summary>
    public void Charge(int later, int earlier, int price)
    {
        costs[later] += price;
        costs[earlier] -= price;
    }

    /// <summary>The least values that keep to the constraints, which must have no cycle of positive gap.</summary>
    public int[] Least()
    {
        int[] values = new int[costs.Count];
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach ((int from, int to, int gap) in constraints)
            {
                changed |= values[to] < values[from] + gap;
                values[to] = Math.Max(values[to], values[from] + gap);
            }
        }

        return values;
    }

    /// <summary>The least values among those of the least cost.</summary>
    public int[] Solve()
    {
        int[] values = Least();
        int[][] incident = Arrays.Grouped(
            values.Length,
            constraints.SelectMany((one, index) => ((int, int)[])[(one.From, index), (one.To, index)]));
        var closure = new Closure(this, incident, values);
        while (closure.Find() is [_, ..] raised)
        {
            raised.ForEach(variable => values[variable]++);
        }

        return values;
    }

    /// <summary>
    /// Sends each variable's gain along tight constraints to variables that cost something. A gain that cannot all be
    /// sent pays for raising every variable that it reaches. That keeps tight each constraint that has a flow, so the
    /// next step goes on from the same flows.
    /// </summary>
    private sealed class Closure(DifferenceProgram program, int[][] incident, int[] values)
    {
        private const int Raised = -1;

        private readonly long[] balances = [.. program.costs];
        private readonly (int From, int To, int Gap)[] constraints = [.. program.constraints];
        private readonly long[] flows = new long[program.constraints.Count];
        private readonly int[] visits = new int[values.Length];
        private readonly int[] cameBy = new int[values.Length];
        private readonly List<int> reached = [];
        private int visit;

        public List<int> Find()
        {
            var raised = new List<int>();
            for (int variable = 0; variable < values.Length; variable++)
            {
                while (balances[variable] < 0 && visits[variable] != Raised)
                {
                    if (NearestCost(variable) is { } costly)
                    {
                        Send(variable, costly);
                    }
                    else
                    {
                        raised.AddRange(reached);
                        reached.ForEach(one => visits[one] = Raised);
                    }
                }
            }

            raised.ForEach(variable => visits[variable] = 0);
            return raised;
        }

        [MethodImpl(Hot.Loop)]
        private int? NearestCost(int start)
        {
            visit++;
            visits[start] = visit;
            reached.Clear();
            reached.Add(start);
            for (int index = 0; index < reached.Count; index++)
            {
                int at = reached[index];
                if (balances[at] > 0)
                {
                    return at;
                }

                foreach (int edge in incident[at])
                {
                    (int from, int to, int gap) = constraints[edge];
                    int next = from + to - at;
                    bool isOpen = at == from ? values[to] == values[from] + gap : flows[edge] > 0;
                    if (isOpen && visits[next] != visit && visits[next] != Raised)
                    {
                        visits[next] = visit;
                        cameBy[next] = edge;
                        reached.Add(next);
                    }
                }
            }

            return null;
        }

        private void Send(int start, int end)
        {
            long amount = Math.Min(-balances[start], balances[end]);
            for (int at = end; at != start; at = Before(at))
            {
                amount = IsForward(at) ? amount : Math.Min(amount, flows[cameBy[at]]);
            }

            for (int at = end; at != start; at = Before(at))
            {
                flows[cameBy[at]] += IsForward(at) ? amount : -amount;
            }

            balances[start] += amount;
            balances[end] -= amount;
        }

        private bool IsForward(int at) => constraints[cameBy[at]].To == at;

        private int Before(int at) => constraints[cameBy[at]].From + constraints[cameBy[at]].To - at;
    }
}
