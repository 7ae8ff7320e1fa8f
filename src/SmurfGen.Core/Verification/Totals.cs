namespace SmurfGen.Core.Verification;

/// <summary>One output's errors over some inputs.</summary>
internal struct Totals
{
    public double Signed;
    public double Absolute;
    public double Largest;

    /// <summary>The number of the input that has the largest.</summary>
    public int WorstIndex;

    public void Add(double error, int index)
    {
        Signed += error;
        Absolute += Math.Abs(error);
        Consider(Math.Abs(error), index);
    }

    public void Add(Totals other)
    {
        Signed += other.Signed;
        Absolute += other.Absolute;
        Consider(other.Largest, other.WorstIndex);
    }

    private void Consider(double size, int index)
    {
        if (size > Largest)
        {
            Largest = size;
            WorstIndex = index;
        }
    }
}
