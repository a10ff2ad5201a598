/** The search box's words, in the page's language. */

const KOREAN = {
  search: "검색",
  placeholder: "이 사이트에서 검색",
  close: "닫기",
  results: "검색 결과",
  loading: "검색을 준비하고 있습니다",
  failed: "검색을 불러오지 못했습니다.",
  retry: "다시 시도",
  more: "결과 더 보기",
  none: (query: string) => `“${query}”에 대한 결과가 없습니다.`,
  count: (total: number, query: string) => `“${query}” 결과 ${total}개`,
};

const ENGLISH: typeof KOREAN = {
  search: "Search",
  placeholder: "Search this site",
  close: "Close",
  results: "Search results",
  loading: "Getting the search ready",
  failed: "The search could not be loaded.",
  retry: "Try again",
  more: "Show more results",
  none: (query) => `No results for “${query}”.`,
  count: (total, query) => `${total} ${total === 1 ? "result" : "results"} for “${query}”`,
};

// Generators say "en" unless they are told otherwise, so the reader's language counts too.
const isKorean = [document.documentElement.lang || "ko", navigator.language].some((tag) => /^ko\b/i.test(tag));
export const WORDS = isKorean ? KOREAN : ENGLISH;
