#define N 2
struct s { int a[N]; struct s *p; } g = {{1}};
int f(struct s x, int (*h)()) { switch (x.a[0]) { case 0: return h(); default: x.a[1] += 3; } return x.a[1]; }
int main() { int *p = calloc(N, sizeof(int)); for (int i = 0; i < N; i++) p[i] = i ? f(g, main) : ~i; printf("%d", *p); free(p); }
