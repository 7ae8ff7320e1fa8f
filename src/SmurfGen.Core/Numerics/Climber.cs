namespace SmurfGen.Core.Numerics;

/// <summary>
/// A compass search for a local maximum within a box. It needs no derivatives, so kinks and jumps are fine.
/// </summary>
internal sealed class Climber
{
    private const int MovesPerStep = 12;

    private readonly Func<double[], double> height;
    private readonly Interval[] box;
    private double step;

    public Climber(Func<double[], double> height, Interval[] box, double[] start, double step)
    {
        this.height = height;
        this.box = box;
        this.step = step;
        Point = start;
        Height = height(start);
    }

    public double[] Point { get; }

    public double Height { get; private set; }

    /// <summary>How far the lowest neighbour lay below the point at the last step size.</summary>
    public double Drop { get; private set; }

    /// <summary>Climbs with ever smaller steps, down to the given one, and returns the height reached.</summary>
    public double ClimbTo(double finestStep)
    {
        for (; step >= finestStep; step /= 2)
        {
            int moves = 0;
            while (TryEveryDirection() && moves < MovesPerStep)
            {
                moves++;
            }
        }

        return Height;
    }

    private bool TryEveryDirection()
    {
        bool moved = false;
        Drop = 0;
        for (int direction = 0; direction < 2 * Point.Length; direction++)
        {
            int axis = direction / 2;
            double from = Point[axis];
            Point[axis] = box[axis].Clamp(direction % 2 == 0 ? from + step : from - step);
            double reached = Point[axis] == from ? Height : height(Point);
            if (reached > Height)
            {
                Height = reached;
                moved = true;
            }
            else
            {
                Drop = Math.Max(Drop, Height - reached);
                Point[axis] = from;
            }
        }

        return moved;
    }
}
