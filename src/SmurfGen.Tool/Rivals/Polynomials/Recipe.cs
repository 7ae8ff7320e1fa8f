using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>
/// A monomial in Horner's form: its parent's monomial times one input. Its value is its coefficient plus, for each
/// child, that child's input times the child's value. Inputs run from −1 to 1, as in a series about the middle.
/// </summary>
/// <param name="Parent">An earlier term; −1 for the constant term, whose value is the polynomial's.</param>
/// <param name="Input">The input that multiplies this term's value.</param>
/// <param name="Degree">The monomial's total degree.</param>
/// <param name="OperandBits">How many of that input's top bits do; 0 leaves the term and its children out.</param>
/// <param name="FractionBits">The bits after the point in the value of a term with children.</param>
/// <param name="Digits">The signed powers of two in the coefficient of a term without children.</param>
public readonly record struct Term(int Parent, int Input, int Degree, int OperandBits, int FractionBits, int Digits);

/// <summary>The terms and word lengths of a polynomial, from which its coefficients follow.</summary>
/// <param name="Terms">Parents before their children, by rising degree.</param>
/// <param name="Gain">What the function is multiplied by; some gains give coefficients with fewer digits.</param>
/// <param name="DroppedBits">The low bits of the sum that the result leaves out.</param>
internal sealed record Recipe(Term[] Terms, double Gain, int DroppedBits)
{
    /// <summary>Every monomial up to a degree, all with one word length.</summary>
    public static Recipe Uniform(int inputs, int degree, int bits, double gain)
    {
        List<Term> terms = [new(-1, 0, 0, bits, bits, 0)];
        for (int parent = 0; terms[parent].Degree < degree; parent++)
        {
            for (int input = terms[parent].Input; input < inputs; input++)
            {
                terms.Add(new Term(parent, input, terms[parent].Degree + 1, bits, bits, Digits: (bits + 1) / 2));
            }
        }

        return new Recipe([.. terms], gain, 0);
    }

    public bool Has(int term) => term == 0 || (Terms[term].OperandBits > 0 && Has(Terms[term].Parent));

    public IEnumerable<int> Children(int term) => Enumerable.Range(term + 1, Terms.Length - term - 1)
        .Where(child => Terms[child].Parent == term && Terms[child].OperandBits > 0);

    public bool IsLeaf(int term) => term > 0 && !Children(term).Any();

    public Recipe With(int index, Func<Term, Term> change) =>
        this with { Terms = Arrays.Of(Terms.Length, term => term == index ? change(Terms[term]) : Terms[term]) };
}
